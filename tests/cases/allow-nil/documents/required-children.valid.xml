<e xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" k="" xsi:nil="true"/>
