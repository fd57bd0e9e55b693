import java.io.File;
import javax.xml.bind.JAXBContext;
import javax.xml.bind.JAXBException;

/** Jaxb PACKAGES FOLDER DOCUMENT...: reads each document into xjc's classes, and writes it into the folder. */
public class Jaxb {
  public static void main(String[] args) throws JAXBException {
    JAXBContext context = JAXBContext.newInstance(args[0]);
    for (int i = 2; i < args.length; i++) {
      File document = new File(args[i]);
      File copy = new File(args[1], document.getName());
      try {
        context.createMarshaller().marshal(context.createUnmarshaller().unmarshal(document), copy);
      } catch (JAXBException | RuntimeException e) {
        System.out.println(document.getName() + ": " + e);
        copy.delete();
      }
    }
  }
}
