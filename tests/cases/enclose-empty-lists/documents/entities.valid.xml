<r pictures=""/>
