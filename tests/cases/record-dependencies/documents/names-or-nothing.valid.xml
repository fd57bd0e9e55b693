<r names=""/>
