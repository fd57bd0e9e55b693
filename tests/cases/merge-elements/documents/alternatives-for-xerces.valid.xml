<list><item kind=" b "><letter/></item><item><plain/></item><item kind="it's"><letter/></item><item kind="n" unit="in">1.5</item></list>
