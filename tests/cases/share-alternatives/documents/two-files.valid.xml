<root><entry key=""/><separator/><entry><name/></entry></root>
