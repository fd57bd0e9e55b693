<e xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:p="urn:p" xmlns="urn:d" xsi:type="p:B">x</e>
