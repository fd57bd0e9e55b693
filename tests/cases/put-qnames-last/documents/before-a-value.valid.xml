<r a="dc:title"/>
