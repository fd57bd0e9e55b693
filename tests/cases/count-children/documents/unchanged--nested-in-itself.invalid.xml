<folder><name>a</name><name>b</name></folder>
