<root><repeated><para/><title/></repeated><single><title/></single></root>
