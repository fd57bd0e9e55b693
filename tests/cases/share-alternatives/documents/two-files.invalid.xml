<root><entry key="k"><name/></entry><separator/></root>
