<e unit="s">1</e>
