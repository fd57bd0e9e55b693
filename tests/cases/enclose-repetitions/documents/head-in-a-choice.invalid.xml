<root><para/><title/></root>
