// System.Xml.Schema behind the protocol of validators.py.
using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Schema;

class Dotnet {
  static readonly List<string> errors = new List<string>();

  static void Collect(object sender, ValidationEventArgs e) {
    if (e.Severity == XmlSeverityType.Error) errors.Add(e.Message);
  }

  static void PrintErrors() {
    Console.WriteLine(string.Join("\t", errors.ConvertAll(message => Regex.Replace(message, "[\t\r\n]", " "))));
    errors.Clear();
  }

  static long Milliseconds() {
    return (long)Process.GetCurrentProcess().TotalProcessorTime.TotalMilliseconds;
  }

  static void Answer(string[] paths) {
    var set = new XmlSchemaSet { XmlResolver = new XmlUrlResolver() };
    set.ValidationEventHandler += Collect;
    long started = Milliseconds();
    try { set.Add(null, paths[0]); set.Compile(); } catch (Exception e) { errors.Add(e.Message); }
    if (errors.Count > 0) { PrintErrors(); return; }
    Console.WriteLine(Milliseconds() - started);
    // Documents declare their unparsed entities in a DTD.
    var settings = new XmlReaderSettings {
      ValidationType = ValidationType.Schema, Schemas = set, XmlResolver = null, DtdProcessing = DtdProcessing.Parse
    };
    settings.ValidationEventHandler += Collect;
    for (int i = 1; i < paths.Length; i++) {
      try {
        using (var reader = XmlReader.Create(paths[i], settings)) while (reader.Read()) {}
      } catch (Exception e) { errors.Add(e.Message); }
      PrintErrors();
    }
  }

  static void Main() {
    for (string line; (line = Console.ReadLine()) != null;) Answer(line.Split('\t'));
  }
}
