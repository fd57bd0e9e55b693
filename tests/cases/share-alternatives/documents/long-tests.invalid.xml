<r><head><para style="h1"><row/></para><para style="table"/></head><body><para style="table"/></body></r>
