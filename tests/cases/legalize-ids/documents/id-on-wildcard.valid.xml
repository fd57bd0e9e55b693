<r xmlns:p="urn:p" ref="x"><b p:i="x"/></r>
