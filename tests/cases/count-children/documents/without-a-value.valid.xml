<row xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><name/><ids/><age xsi:nil="true"/></row>
