<?xml version="1.0" encoding="UTF-8"?>
<recipe xmlns="urn:example:recipe" serves="2">
  <title>Pancakes</title>
  <ingredient amount="125" unit="g">flour</ingredient>
  <ingredient amount="250" unit="g">milk</ingredient>
  <ingredient amount="2" unit="piece">eggs</ingredient>
  <step>Whisk everything together.</step>
  <step heat="medium">Fry a ladleful at a time.</step>
</recipe>
