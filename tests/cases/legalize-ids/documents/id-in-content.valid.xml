<r ref="x"><b>x</b></r>
