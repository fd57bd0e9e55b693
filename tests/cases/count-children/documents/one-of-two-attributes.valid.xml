<page><link key=""/><title/></page>
