<r key="k"><name> </name><size> </size></r>
