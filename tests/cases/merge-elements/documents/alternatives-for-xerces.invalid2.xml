<list><item kind="a"><plain/></item></list>
