<r><head><para style="h1"/><para style="table"/></head><body><para style="table"><row/></para></body></r>
