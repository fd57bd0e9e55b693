<link href="a" id="b"/>
