<list><size mm="NaN"/><size name=""/><size/><size name=""/><size codes="a b"/></list>
