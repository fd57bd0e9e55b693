<link xmlns="urn:p" id="a"/>
