<list><item kind=""><a/></item><item kind="b"><b/></item><link as="b"><b/></link></list>
