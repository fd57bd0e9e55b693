<root><a xmlns="urn:p"/><title/></root>
