maker: Acme Drives
