<root><repeated><title/><para/></repeated><single><title/></single></root>
