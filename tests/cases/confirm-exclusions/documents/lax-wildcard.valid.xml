<root><link id="a"/><box id="a"><box id="a"/></box></root>
