"""Khan, Pasha and Pasha: B-lives and quantile measures."""
