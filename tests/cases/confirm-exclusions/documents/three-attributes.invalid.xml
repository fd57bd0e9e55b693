<list><size name="a" codes="b"/></list>
