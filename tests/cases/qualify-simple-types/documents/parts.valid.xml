<a><b xmlns="urn:p" sizes="1 auto"><note xmlns=""/></b></a>
