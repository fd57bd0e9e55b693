<t value="x"/>
