<root xmlns:p="urn:p"><counts><item>1</item></counts><dates><item>2000-01-01</item></dates><p:shelf><p:label a=""/><p:tag b=""/><p:box><item>x</item></p:box></p:shelf></root>
