<?xml version="1.0" encoding="UTF-8"?>
<recipe xmlns="urn:example:recipe" serves="2">
  <title>Pancakes</title>
  <ingredient grams="125">flour</ingredient>
  <ingredient grams="250">milk</ingredient>
  <ingredient count="2">eggs</ingredient>
  <step>Whisk everything together.</step>
  <step heat="medium">Fry a ladleful at a time.</step>
</recipe>
