<e xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns="urn:d" xsi:type="A">x</e>
