<r a="x y" b=""/>
