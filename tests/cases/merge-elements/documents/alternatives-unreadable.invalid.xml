<list><link as="a"><b/></link></list>
