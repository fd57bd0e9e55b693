<e xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="size" unit="s">1</e>
