<page><link key=""/><title/><link href="a"/></page>
