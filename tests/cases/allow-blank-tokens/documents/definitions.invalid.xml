<r key="k"><name/><size>abc</size></r>
