<r ref="x"><a><b id="x"/></a></r>
