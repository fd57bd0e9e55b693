<root><a xmlns="urn:p"/><b xmlns="urn:p"/></root>
