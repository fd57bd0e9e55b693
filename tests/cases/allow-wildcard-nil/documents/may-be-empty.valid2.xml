<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><name xsi:nil="false">a</name><size>1</size></r>
