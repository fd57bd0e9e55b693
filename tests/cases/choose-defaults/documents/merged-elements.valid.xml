<list><item/><item/></list>
