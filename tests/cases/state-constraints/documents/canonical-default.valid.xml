<r x="no" y=""/>
