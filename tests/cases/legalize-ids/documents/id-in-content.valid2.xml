<r ref="y"/>
