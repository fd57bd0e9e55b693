<folder><folder><name>a</name></folder><name>b</name></folder>
