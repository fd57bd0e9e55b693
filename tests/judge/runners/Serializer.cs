// Serializer LIBRARY FOLDER DOCUMENT...: reads each document into xsd.exe's classes, and writes it into the folder.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Xml;
using System.Xml.Serialization;

static class Serializer {
    static readonly XmlReaderSettings Settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Parse, XmlResolver = null };

    static void Main(string[] args) {
        Type[] types = Assembly.LoadFrom(args[0]).GetTypes();
        var serializers = new Dictionary<Type, XmlSerializer>();
        foreach (string document in args.Skip(2)) {
            string name = Path.GetFileName(document);
            try {
                using (XmlReader reader = XmlReader.Create(document, Settings)) {
                    reader.MoveToContent();
                    Type root = types.First(type => IsRoot(type, reader));
                    if (!serializers.ContainsKey(root)) serializers[root] = new XmlSerializer(root);
                    var text = new MemoryStream();
                    serializers[root].Serialize(text, serializers[root].Deserialize(reader));
                    File.WriteAllBytes(Path.Combine(args[1], name), text.ToArray());
                }
            } catch (InvalidOperationException e) {
                Console.WriteLine(name + ": " + e.GetBaseException().Message);
            }
        }
    }

    static bool IsRoot(Type type, XmlReader reader) {
        var root = type.GetCustomAttribute<XmlRootAttribute>(false);
        return root != null && (root.Namespace ?? "") == reader.NamespaceURI
            && (root.ElementName == "" ? type.Name : root.ElementName) == reader.LocalName;
    }
}
