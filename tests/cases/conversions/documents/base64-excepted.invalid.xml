<r w="YWJj"/>
