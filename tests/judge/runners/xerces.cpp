// Xerces-C with full checking, behind the protocol of validators.py.
#include <ctime>
#include <iostream>
#include <sstream>
#include <xercesc/parsers/SAXParser.hpp>
#include <xercesc/sax/HandlerBase.hpp>
#include <xercesc/util/TransService.hpp>
using namespace xercesc;

struct Errors : HandlerBase {
  std::string line;

  void add(std::string message) {
    for (char& c : message)
      if (c == '\t' || c == '\n' || c == '\r') c = ' ';
    line += (line.empty() ? "" : "\t") + message;
  }
  void error(const SAXParseException& e) override {
    add(reinterpret_cast<const char*>(TranscodeToStr(e.getMessage(), "UTF-8").str()));
  }
  void fatalError(const SAXParseException& e) override { error(e); }
  void print() {
    std::cout << line << std::endl;
    line.clear();
  }
};

void answer(std::istringstream paths) {
  SAXParser parser;
  Errors errors;
  parser.setErrorHandler(&errors);
  parser.setDoNamespaces(true);
  parser.setDoSchema(true);
  parser.setValidationScheme(SAXParser::Val_Always);
  parser.setValidationSchemaFullChecking(true);
  parser.setLoadSchema(false);
  parser.setLoadExternalDTD(false);
  std::string path;
  std::getline(paths, path, '\t');
  auto started = std::clock();
  try { parser.loadGrammar(path.c_str(), Grammar::SchemaGrammarType, true); } catch (...) { errors.add("an exception"); }
  if (!errors.line.empty()) return errors.print();
  std::cout << (std::clock() - started) * 1000 / CLOCKS_PER_SEC << std::endl;
  parser.useCachedGrammarInParse(true);
  while (std::getline(paths, path, '\t')) {
    try { parser.parse(path.c_str()); } catch (...) { errors.add("an exception"); }
    errors.print();
  }
}

int main() {
  XMLPlatformUtils::Initialize();
  for (std::string line; std::getline(std::cin, line);) answer(std::istringstream(line));
}
