import java.io.*;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.xml.transform.sax.*;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.*;
import org.xml.sax.*;
import org.xml.sax.ext.Attributes2;
import org.xml.sax.helpers.DefaultHandler;

/** Jaxp jdk|FACTORY [FEATURE...]: a JAXP validator behind the protocol of validators.py. */
public class Jaxp {
  static final PrintStream out = new PrintStream(new BufferedOutputStream(System.out), false, StandardCharsets.UTF_8);
  static final List<String> errors = new ArrayList<>();
  static final ErrorHandler collect = new ErrorHandler() {
    // Xerces only warns when an included or imported file cannot be read.
    public void warning(SAXParseException e) { if (e.getMessage().startsWith("schema_reference")) error(e); }
    public void error(SAXParseException e) { errors.add(e.getMessage()); }
    public void fatalError(SAXParseException e) { error(e); }
  };

  static void printErrors() {
    errors.replaceAll(message -> message.replaceAll("[\t\r\n]", " "));
    out.print(String.join("\t", errors) + "\n");
    errors.clear();
  }

  static long milliseconds() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1_000_000;
  }

  static String base64(Object field) {
    return Base64.getEncoder().encodeToString(field.toString().getBytes(StandardCharsets.UTF_8));
  }

  static void printDefaults(Validator validator, File document) throws IOException, SAXException {
    List<String> added = new ArrayList<>();
    ContentHandler handler = new DefaultHandler() {
      int index;

      @Override
      public void startElement(String uri, String local, String name, Attributes attributes) {
        for (int i = 0; i < attributes.getLength(); i++) {
          if (((Attributes2) attributes).isSpecified(i)) continue;
          String namespace = attributes.getURI(i).isEmpty() ? "" : "{" + attributes.getURI(i) + "}";
          added.add(base64(index) + " " + base64(namespace + attributes.getLocalName(i)) + " " + base64(attributes.getValue(i)));
        }
        index++;
      }
    };
    validator.validate(new SAXSource(new InputSource(document.toURI().toString())), new SAXResult(handler));
    errors.clear();
    out.print(String.join("\t", added) + "\n");
  }

  static void answer(SchemaFactory factory, String[] request) throws IOException, SAXException {
    boolean wantsDefaults = request[0].equals("defaults");
    String[] paths = Arrays.copyOfRange(request, wantsDefaults ? 1 : 0, request.length);
    long started = milliseconds();
    Schema schema = null;
    try { schema = factory.newSchema(new File(paths[0])); } catch (Throwable e) { errors.add(e.toString()); }
    if (!errors.isEmpty()) { printErrors(); return; }
    out.print(milliseconds() - started + "\n");
    Validator validator = null;
    for (int i = 1; i < paths.length; i++) {
      // A validator for XSD 1.1 remembers the IDs of earlier documents.
      if (validator == null || factory.getClass().getName().contains("11")) validator = schema.newValidator();
      validator.setErrorHandler(collect);
      if (wantsDefaults) { printDefaults(validator, new File(paths[i])); continue; }
      try { validator.validate(new StreamSource(new File(paths[i]))); } catch (Throwable e) { errors.add(e.toString()); }
      printErrors();
    }
  }

  public static void main(String[] args) throws Exception {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = in.readLine()) != null; out.flush()) {
      SchemaFactory factory = args[0].equals("jdk") ? SchemaFactory.newDefaultInstance()
          : (SchemaFactory) Class.forName(args[0]).getConstructor().newInstance();
      factory.setErrorHandler(collect);
      for (int i = 1; i < args.length; i++) factory.setFeature(args[i], true);
      answer(factory, line.split("\t"));
    }
  }
}
