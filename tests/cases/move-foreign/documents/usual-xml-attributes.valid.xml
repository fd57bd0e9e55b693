<r xml:lang="de"><a xml:lang="" xml:base="a/b"/></r>
