<rule ref="a"><value ref="a"/><rule ref="a"><value ref="b"/></rule><rule ref="b"/></rule>
