<library><film><title>a</title><title>b</title></film></library>
