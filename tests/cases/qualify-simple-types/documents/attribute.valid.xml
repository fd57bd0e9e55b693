<a id="abc"><b xmlns="urn:p" to="def"><note xmlns=""/></b></a>
