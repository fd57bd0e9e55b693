<r w="a b"/>
