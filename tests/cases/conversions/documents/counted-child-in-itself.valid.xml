<set><rule id="a"><rule ref="b"/></rule></set>
