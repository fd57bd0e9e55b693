<root><separator/><entry key="k"/><rule/><entry><name/></entry></root>
