<r words="a b"/>
