<a id="abc"><b xmlns="urn:p" to="de"><note xmlns=""/></b></a>
