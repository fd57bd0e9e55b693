<row><name/><ids/><age/><ids/></row>
