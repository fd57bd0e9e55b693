<p><br>&#160;</br><img src=""/></p>
