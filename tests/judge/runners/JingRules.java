import com.thaiopensource.util.PropertyMapBuilder;
import com.thaiopensource.validate.ValidateProperty;
import com.thaiopensource.validate.ValidationDriver;
import java.io.*;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.*;
import org.xml.sax.*;
import org.xml.sax.helpers.DefaultHandler;

/** Jing as a Schematron processor, behind the protocol of validators.py. It needs Saxon for the binding xslt2. */
public class JingRules extends DefaultHandler {
  final PrintStream out = new PrintStream(new BufferedOutputStream(System.out), false, StandardCharsets.UTF_8);
  final List<String> errors = new ArrayList<>();

  @Override
  public void error(SAXParseException e) {
    errors.add(e.getMessage().replaceFirst("^(assertion failed|report):", "Schematron:"));
  }

  void printErrors() {
    errors.replaceAll(message -> message.replaceAll("\\s+", " "));
    out.print(String.join("\t", errors) + "\n");
    errors.clear();
  }

  void answer(String[] paths) {
    PropertyMapBuilder properties = new PropertyMapBuilder();
    properties.put(ValidateProperty.ERROR_HANDLER, this);
    ValidationDriver jing = new ValidationDriver(properties.toPropertyMap());
    long started = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    try {
      if (!jing.loadSchema(ValidationDriver.fileInputSource(paths[0]))) errors.add("the rules are incorrect");
    } catch (Throwable e) { errors.add(e.toString()); }
    if (!errors.isEmpty()) { printErrors(); return; }
    out.print((ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - started) / 1_000_000 + "\n");
    for (int i = 1; i < paths.length; i++) {
      try { jing.validate(ValidationDriver.fileInputSource(paths[i])); } catch (Throwable e) { errors.add(e.toString()); }
      printErrors();
    }
  }

  public static void main(String[] args) throws IOException {
    JingRules runner = new JingRules();
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = in.readLine()) != null; runner.out.flush()) runner.answer(line.split("\t"));
  }
}
