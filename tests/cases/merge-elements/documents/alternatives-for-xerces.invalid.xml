<list><item kind="n" unit="mm">1.5</item></list>
