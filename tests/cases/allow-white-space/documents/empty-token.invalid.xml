<r flag="" on=""><size/><unit>m</unit></r>
