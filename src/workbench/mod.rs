//! The researcher's jobs: benchmark families, size comparison, outside provers and campaigns.
