<a><p:b xmlns:p="urn:p"><key>abc</key><separator/><key>def</key></p:b></a>
