<link id="a"/>
